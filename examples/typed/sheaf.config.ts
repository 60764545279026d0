import { defineConfig } from "sheaf-gateway";
import type { Resolvers } from "./generated.ts";

const resolvers: Resolvers = {
  Post: {
    teaser: (post, { words }) => post.title.split(" ").slice(0, words).join(" "),
  },
};

export default defineConfig({ builtins: false, resolvers });
