import assert from "node:assert/strict";
import { createGateway } from "../../dist/src/index.js";
import { compare, formatNumber, printTable } from "../compare.js";

const SIZES = [1000, 10_000];

const rows = (count) =>
  Array.from({ length: count }, (_, id) => ({ id, title: `row ${id}`, score: (id * 7919) % 1009 }));
const cue = (_, index) => `cue-${index}\n00:01.000 --> 00:02.000\n<v Host>Line <b>${index}</b>\n\n`;

/** For each query: the operation, and its variables for an input of some size. */
const QUERIES = {
  parse: [
    "($text: String!) { result: parse(text: $text) { valid ast } }",
    (size) => ({ text: JSON.stringify(rows(size)) }),
  ],
  parseSubtitles: [
    "($text: String!) { result: parseSubtitles(text: $text) { valid cues { text } } }",
    (size) => ({ text: `WEBVTT\n\n${Array.from({ length: size }, cue).join("")}` }),
  ],
  validate: [
    '($value: JSON) { result: validate(value: $value, type: "Rows", typescript: "type Rows = { id: number; title: string; score: number }[]") { valid } }',
    (size) => ({ value: rows(size) }),
  ],
  ranking: [
    '($items: [JSON!]!) { result: ranking(items: $items, by: "score") { rank } }',
    (size) => ({ items: rows(size) }),
  ],
};

async function ratePerSecond(gateway, request, seconds) {
  const { data, errors } = await gateway.execute(request);
  assert.deepEqual([errors, data.result.valid ?? true], [undefined, true]);
  const start = performance.now();
  let runs = 0;
  for (; performance.now() - start < seconds * 1000; runs++) await gateway.execute(request);
  return { rate: (runs * 1000) / (performance.now() - start) };
}

export async function run({ rounds = 3, seconds = 0.4 }) {
  const gateway = await createGateway({ typeDefs: "type Unused { id: ID }" });
  const table = [];
  for (const [name, [operation, variablesFor]] of Object.entries(QUERIES)) {
    const measure = (size) =>
      ratePerSecond(gateway, { query: `query ${operation}`, variables: variablesFor(size) }, seconds);
    const [small, large] = await compare(SIZES, rounds, measure);
    const milliseconds = ({ rate }) => formatNumber(1000 / rate, 1);
    table.push({
      query: name,
      "1,000 items": milliseconds(small),
      "10,000 items": milliseconds(large),
      growth: `${formatNumber(small.rate / large.rate, 1)}×`,
    });
  }
  printTable("Built-in queries: milliseconds for one operation", table);
  await gateway.close();
}
