import { setFlagsFromString } from "node:v8";
import { type Command, InvalidArgumentError } from "commander";

export interface ServeOptions {
  port?: string;
  host?: string;
}

export function addServe(program: Command): void {
  const command = program
    .command("serve")
    .description("serve a project")
    .argument("[dir]", "the project's folder", ".");
  withServeOptions(command).action(serve);
}

export function withServeOptions(command: Command): Command {
  return command
    .option("--port <number>", "the port, or 0 for any free one (default: PORT, else 4000)")
    .option("--host <address>", "the address to listen on (default: HOST, else 127.0.0.1)");
}

/** Serves the project in `dir` until the process is told to stop. */
export async function serve(dir: string, options: ServeOptions): Promise<void> {
  const { createGateway } = await import("../gateway.ts");
  const gateway = await createGateway({ dir });
  // While the first, slow requests wait, V8 decides that their objects are long-lived, and from then on makes them in
  // the old generation. There they keep every decoded answer alive until a full collection.
  setFlagsFromString("--no-allocation-site-pretenuring");
  try {
    // The environment is read only now, since the project's .env may set these.
    const port = parsePort(options.port ?? (process.env.PORT || "4000"));
    const host = options.host || process.env.HOST || "127.0.0.1";
    const { url } = await gateway.listen({ port, host }).catch((error) => explainListenFailure(error, host, port));
    const stopped = stopSignal();
    console.log(`Sheaf ready at ${url}`);
    await stopped;
  } finally {
    await gateway.close();
  }
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError(`the port must be a whole number from 0 to 65535, not ${JSON.stringify(text)}.`);
}

async function explainListenFailure(error: NodeJS.ErrnoException, host: string, port: number): Promise<never> {
  if (!error.syscall) throw error;
  const { ProjectError } = await import("../project/mistake.ts");
  if (error.code === "EADDRINUSE") {
    const hint = "Stop what is using it, or choose another with --port.";
    throw new ProjectError([{ message: `Port ${port} is already in use on ${host}.`, hint }]);
  }
  const hint = error.code === "EACCES" ? "Choose a port above 1023." : "Give --host an address of this machine.";
  throw new ProjectError([{ message: `Sheaf cannot listen on ${host}, port ${port} (${error.code}).`, hint }]);
}

/** The handlers stay, because under `npm start` one Ctrl-C arrives twice: from the terminal and from npm. */
function stopSignal(): Promise<unknown> {
  return new Promise((stop) => process.on("SIGINT", stop).on("SIGTERM", stop));
}
