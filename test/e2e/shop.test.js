import { join } from "node:path";
import { expect, test } from "vitest";
import { launch, ROOT, run } from "../support/cli.js";

const SHOP = join(ROOT, "examples/shop");

test("the shop joins its two services with one call to each, and passes a refusal on", async () => {
  const shop = await launch([join(SHOP, "start.js")], { command: [process.execPath], env: { PORT: "0" } });
  const orders = ["Green tea", "Teapot", "Green tea"].map((name) => ({ product: { name } }));
  expect(await shop.ask("{ orders { product { name } } }")).toEqual({ data: { orders } });

  const place =
    'mutation ($n: Int!) { placeOrder(customer: "cafe", sku: "pot", quantity: $n) { id product { cents } } }';
  expect(await shop.ask(place, { n: 1 })).toEqual({ data: { placeOrder: { id: "4", product: { cents: 2400 } } } });
  expect((await shop.ask(place, { n: 0 })).errors).toMatchObject([
    { message: "An order needs a quantity of at least 1." },
  ]);

  await expect
    .poll(() => shop.output.stdout.match(/^(GET|POST) .*/gm))
    .toEqual(["GET /orders", "GET /products?sku=tea&sku=pot", "POST /orders", "GET /products?sku=pot", "POST /orders"]);
}, 60_000);

test("the shop type-checks", async () => {
  const command = [join(ROOT, "node_modules/.bin/tsc")];
  expect(await run(["-p", SHOP], { command })).toEqual({ code: 0, stdout: "", stderr: "" });
}, 60_000);
