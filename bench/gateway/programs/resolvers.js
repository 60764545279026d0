// The resolvers of the peers that batch with DataLoader, one for each request, as their manuals advise.
import DataLoader from "dataloader";
import { get, usersFor } from "./client.js";

export const resolvers = {
  Query: { posts: () => get("/posts") },
  Post: { user: (post, _, { users }) => users.load(post.userId) },
};

export const context = () => ({ users: new DataLoader(usersFor) });
