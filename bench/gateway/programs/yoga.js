import { createServer } from "node:http";
import { createSchema, createYoga } from "graphql-yoga";
import { typeDefs } from "../data.js";
import { GATEWAY_PORT, HOST } from "../network.js";
import { context, resolvers } from "./resolvers.js";

createServer(createYoga({ schema: createSchema({ typeDefs: typeDefs(), resolvers }), context })).listen(
  GATEWAY_PORT,
  HOST,
);
