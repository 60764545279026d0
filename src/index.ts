export type { Context } from "./calls/context.ts";
export { createGateway, type Gateway, type GatewayOptions } from "./gateway.ts";
export { type Config, defineConfig } from "./project/config.ts";
