// The upstream's rows: 100 posts by 10 users, with more in each row than the queries select.
const WORDS = "wheat barley straw field grain sickle twine stook autumn meadow flour miller chaff acre oats".split(" ");

function text(seed, length) {
  return Array.from({ length }, (_, place) => WORDS[(seed + place * (seed + place)) % WORDS.length]).join(" ");
}

function user(id) {
  return {
    id,
    name: text(id, 2),
    username: `user${id}`,
    email: `user${id}@example.com`,
    address: {
      street: text(id + 20, 2),
      city: text(id + 40, 1),
      zipcode: String(20_000 + id),
      geo: { lat: `${id}.75`, lng: `-${id}.1` },
    },
    company: { name: text(id + 50, 2), motto: text(id + 70, 6) },
  };
}

function post(id) {
  return { userId: Math.ceil(id / 10), id, title: text(id, 7), body: `${text(id + 1, 14)}\n${text(id + 2, 14)}` };
}

export const users = Array.from({ length: 10 }, (_, index) => user(index + 1));
export const posts = Array.from({ length: 100 }, (_, index) => post(index + 1));

/** The schema that every gateway serves, with its own directives on the two fields that call the upstream. */
export function typeDefs(directives = {}) {
  return `
    type Query { posts: [Post] ${directives.posts ?? ""} }
    type Post { id: Int!, userId: Int!, title: String!, body: String!, user: User ${directives.user ?? ""} }
    type User { id: Int!, name: String!, username: String!, email: String! }
  `;
}
