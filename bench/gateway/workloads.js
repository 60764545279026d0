import { posts, users } from "./data.js";

function postWithUser({ id, userId, title }) {
  const { name, email } = users.find((user) => user.id === userId);
  return { id, userId, title, user: { id: userId, name, email } };
}

const postsWithUsers = {
  query: "{ posts { id userId title user { id name email } } }",
  data: { posts: posts.map(postWithUser) },
};

/**
 * Servers configure themselves from a workload's traits, not from its name:
 * `join` is how users are fetched, if at all, and `share` lets concurrent callers share upstream calls.
 * `data` is the one right answer, and `calls` is the number of upstream calls that a lone request needs.
 */
export const workloads = {
  bulk: { title: "a join through a bulk endpoint", ...postsWithUsers, join: "bulk", calls: 2 },
  perKey: { title: "a join with a call for each key", ...postsWithUsers, join: "perKey", calls: 1 + users.length },
  list: {
    title: "a flat list",
    query: "{ posts { title } }",
    data: { posts: posts.map(({ title }) => ({ title })) },
    calls: 1,
  },
  shared: { title: "a bulk join whose callers share calls", ...postsWithUsers, join: "bulk", share: true, calls: 2 },
};
