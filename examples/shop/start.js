// Serves the shop with its two services, and prints each call that they get: `node examples/shop/start.js`.
import { createGateway } from "sheaf-gateway";
import { startServices } from "./services.js";

Object.assign(process.env, await startServices(console.log));
const gateway = await createGateway({ dir: import.meta.dirname });
const { url } = await gateway.listen({ port: Number(process.env.PORT ?? 4000) });
console.log(`Sheaf ready at ${url}`);
