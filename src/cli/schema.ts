import type { Command } from "commander";

export function addSchema(program: Command): void {
  program
    .command("schema")
    .description("print the schema that clients see")
    .argument("[dir]", "the project's folder", ".")
    .action(printClientSchema);
}

async function printClientSchema(dir: string): Promise<void> {
  const { printSchema } = await import("graphql");
  const { readProject } = await import("../project/project.ts");
  const { buildSchema } = await import("../directives/schema.ts");
  const { schema } = buildSchema(await readProject(dir), { allowMissingEnv: true });
  console.log(printSchema(schema));
}
