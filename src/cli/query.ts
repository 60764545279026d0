import { existsSync } from "node:fs";
import { type Command, InvalidArgumentError } from "commander";

interface QueryOptions {
  variables?: string;
  header?: string[];
  operationName?: string;
}

export function addQuery(program: Command): void {
  program
    .command("query")
    .description("run one operation and print the result")
    .argument("<operation>", "a GraphQL operation, or a file that holds one")
    .argument("[dir]", "the project's folder", ".")
    .option("--variables <json>", "the operation's variables, as a JSON object")
    .option("--header <header>", 'a client header, "Name: value"; may be repeated', append)
    .option("--operation-name <name>", "which operation to run, where there are several")
    .action(runQuery);
}

function append(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

async function runQuery(operation: string, dir: string, options: QueryOptions): Promise<void> {
  const request = {
    query: await readOperation(operation),
    variables: await parseVariables(options.variables ?? "{}"),
    headers: parseHeaders(options.header ?? []),
    operationName: options.operationName,
  };
  const { createGateway } = await import("../gateway.ts");
  const { stringify } = await import("../json/stringify.ts");
  const gateway = await createGateway({ dir });
  try {
    const result = await gateway.execute(request);
    console.log(stringify(result, 2));
    if (result.errors?.length) process.exitCode = 1;
  } finally {
    await gateway.close();
  }
}

async function readOperation(operationOrFile: string): Promise<string> {
  if (existsSync(operationOrFile)) {
    const { readText } = await import("../project/text.ts");
    return readText(operationOrFile);
  }
  if (operationOrFile.includes("{")) return operationOrFile;
  throw new InvalidArgumentError(`${JSON.stringify(operationOrFile)} is neither a file nor an operation.`);
}

async function parseVariables(text: string): Promise<Record<string, unknown>> {
  const { parse } = await import("../json/parse.ts");
  let variables: unknown;
  try {
    variables = parse(text);
  } catch (error) {
    throw new InvalidArgumentError(`--variables is not JSON: ${(error as Error).message}`);
  }
  if (text.trimStart().startsWith("{")) return variables as Record<string, unknown>;
  throw new InvalidArgumentError('--variables must be a JSON object, such as {"id": 1}.');
}

function parseHeaders(lines: readonly string[]): Record<string, string> {
  const headers = new Headers();
  for (const [index, line] of lines.entries()) {
    const [, name = "", value = ""] = /^([^:]*):(.*)$/s.exec(line) ?? [];
    try {
      headers.append(name.trim(), value);
    } catch {
      // The header is not quoted, as it may hold a token.
      throw new InvalidArgumentError(`--header number ${index + 1} is not a valid "Name: value".`);
    }
  }
  return Object.fromEntries(headers);
}
