import { defineConfig } from "sheaf-gateway";
import type { Resolvers } from "./generated.ts";

const resolvers: Resolvers = {
  Query: {
    greeting: (_parent, { name }, { headers }) => ({
      text: `Hello, ${name}.`,
      language: String(headers["accept-language"] ?? "en"),
    }),
  },
};

export default defineConfig({ resolvers });
