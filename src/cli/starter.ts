const SCHEMA = `type Query {
  "Answered by the resolver in sheaf.config.mjs."
  hello(name: String! = "world"): String!
}

# To serve a REST service of your own, uncomment what follows and give it your URL, paths and fields.
# A URL or a header can also come from the environment, or from a .env file: "{env.API_URL}".

# extend schema @upstream(name: "api", url: "http://localhost:3000")
#
# extend type Query {
#   posts: [Post!]! @http(path: "/posts")
#   post(id: ID!): Post @http(path: "/posts/{id}")
# }
#
# type Post {
#   id: ID!
#   userId: ID!
#   title: String!
#   # One call for all the posts in an answer: GET /users?id=1&id=2
#   user: User @http(path: "/users{?id*}", vars: { id: "{userId}" }, batch: { by: "id" })
# }
#
# type User {
#   id: ID!
#   name: String!
# }
`;

const CONFIG = `/** @type {import("sheaf-gateway").Config} */
export default {
  resolvers: {
    Query: {
      hello: (_parent, { name }) => \`Hello, \${name}!\`,
    },
  },
};
`;

const OPERATION = `query Hello {
  hello(name: "Sheaf")
}
`;

/** What `sheaf init` writes, by file name. It imports nothing, so it runs wherever Sheaf is installed. */
export const STARTER_FILES: Readonly<Record<string, string>> = {
  "schema.graphql": SCHEMA,
  "sheaf.config.mjs": CONFIG,
  "hello.graphql": OPERATION,
  ".gitignore": "node_modules/\ndist/\n.env\n.env.*\n",
};
