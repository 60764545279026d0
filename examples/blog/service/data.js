const ANGLES = [
  "A first look at",
  "Notes on",
  "The case for",
  "The cost of",
  "Measuring",
  "Testing",
  "Debugging",
  "Living with",
  "A year of",
  "Second thoughts on",
];
const TOPICS = [
  "batching",
  "caching",
  "retries",
  "timeouts",
  "pagination",
  "rate limits",
  "URL templates",
  "connection pools",
  "schema design",
  "error codes",
];
const REMARKS = ["Is there a benchmark?", "An example would help.", "How does it behave under load?", "Bookmarked."];
const USERS = 10;

/** The blog's tables, made up afresh and the same each time. */
export function generateTables() {
  const users = Array.from({ length: USERS }, (_, index) => generateUser(index + 1));
  const titles = ANGLES.flatMap((_, round) =>
    TOPICS.map((topic, index) => `${ANGLES[(round + index) % ANGLES.length]} ${topic}`),
  );
  const posts = titles.map((title, index) => generatePost(index + 1, title));
  const comments = posts.flatMap(generateComments).map((comment, index) => ({ id: index + 1, ...comment }));
  return { users, posts, comments };
}

function generateUser(id) {
  const name = `user-${String(id).padStart(2, "0")}`;
  return { id, name, email: `${name}@example.com` };
}

function generatePost(id, title) {
  return {
    id,
    userId: ((id - 1 + 3 * Math.floor((id - 1) / USERS)) % USERS) + 1,
    title,
    body: `This is the text of sample post ${id}.`,
    meta: { created_at: new Date(Date.UTC(2025, 0, id, 9)).toISOString() },
  };
}

function generateComments(post) {
  return Array.from({ length: post.id % 4 }, (_, index) => ({
    postId: post.id,
    userId: ((post.userId + index) % USERS) + 1,
    body: REMARKS[(post.id + index) % REMARKS.length],
  }));
}
