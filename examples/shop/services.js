import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";

const PRODUCTS = [
  { sku: "pot", name: "Teapot", cents: 2400 },
  { sku: "tea", name: "Green tea", cents: 650 },
];

const FIRST_ORDERS = [
  { id: 1, customer: "cafe", sku: "tea", quantity: 12 },
  { id: 2, customer: "hotel", sku: "pot", quantity: 4 },
  { id: 3, customer: "hotel", sku: "tea", quantity: 30 },
];

/** Starts the shop's two REST services on loopback. `onCall` hears of each call that they get. */
export async function startServices(onCall) {
  const orders = [...FIRST_ORDERS];

  async function answerOrders(request, query) {
    const customer = query.get("customer");
    if (request.method === "GET") return [200, orders.filter((order) => !customer || order.customer === customer)];
    const order = { ...(await json(request)), id: orders.length + 1 };
    if (!(order.quantity >= 1)) return [422, { reason: "An order needs a quantity of at least 1." }];
    orders.push(order);
    return [201, order];
  }

  async function answerCatalog(_request, query) {
    return [200, { items: PRODUCTS.filter(({ sku }) => query.getAll("sku").includes(sku)) }];
  }

  const servers = await Promise.all([answerOrders, answerCatalog].map((answer) => serve(answer, onCall)));
  const [ORDERS_URL, CATALOG_URL] = servers.map((server) => `http://127.0.0.1:${server.address().port}`);
  return { ORDERS_URL, CATALOG_URL };
}

async function serve(answer, onCall) {
  const server = createServer(async (request, response) => {
    onCall(`${request.method} ${request.url}`);
    const { searchParams } = new URL(`http://service${request.url}`);
    const [status, body] = await answer(request, searchParams).catch(() => [400, { reason: "The body is not JSON." }]);
    response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
}
