import { ApolloServer } from "@apollo/server";
import { ApolloServerPluginCacheControlDisabled } from "@apollo/server/plugin/disabled";
import { startStandaloneServer } from "@apollo/server/standalone";
import { typeDefs } from "../data.js";
import { GATEWAY_PORT, HOST } from "../network.js";
import { context, resolvers } from "./resolvers.js";

// Cache control hooks into every field, and nothing here uses it.
const server = new ApolloServer({
  typeDefs: typeDefs(),
  resolvers,
  plugins: [ApolloServerPluginCacheControlDisabled()],
});
await startStandaloneServer(server, { listen: { host: HOST, port: GATEWAY_PORT }, context: async () => context() });
