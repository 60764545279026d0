import { GraphQLError } from "graphql";
import { type Context, defineConfig } from "sheaf-gateway";
import { ListOrders, type NewOrder, type Order, PlaceOrder, type Product, Products } from "./requests.ts";

export default defineConfig({
  resolvers: {
    Query: {
      async orders(_: unknown, { customer }: { customer?: string }, context: Context): Promise<Order[]> {
        const reply = await ListOrders.of({ customer })._execute({ context });
        if (!reply.ok) throw new Error(`The orders service answered with status ${reply.status}.`);
        return reply.data;
      },
    },
    Mutation: {
      async placeOrder(_: unknown, order: NewOrder, context: Context): Promise<Order> {
        const reply = await PlaceOrder.of({ order })._execute({ context });
        if (reply.ok) return reply.data;
        if (reply.status === 422) throw new GraphQLError(reply.data.reason, { extensions: { code: "BAD_USER_INPUT" } });
        throw new Error(`The orders service answered with status ${reply.status}.`);
      },
    },
    Order: {
      // One call for all the orders in an answer: GET /products?sku=tea&sku=pot
      product: (order: Order, _: unknown, context: Context) =>
        context.row<Product>(Products, "sku", order.sku, { select: "items" }),
    },
  },
});
