import { type Command, InvalidArgumentError } from "commander";
import { stringify } from "../json/stringify.ts";
import type { Config } from "../project/config.ts";
import type { Element, Renderer } from "../report/jsx.ts";
import { html } from "../report/renderers/html.ts";
import { markdown } from "../report/renderers/markdown.ts";
import { terminal } from "../report/renderers/terminal.ts";

export function withFormat(command: Command): Command {
  return command.option("--format <name>", "text, json, markdown, html, or one of the config's renderers", "text");
}

/** Prints a report: its data for "json", and else its view through the renderer of that name. */
export function printReport(
  report: { readonly data: unknown; readonly view: Element },
  format: string,
  config: Config,
): void {
  const renderers = new Map<string, Renderer>(
    Object.entries({ text: terminal(), markdown, html, ...config.renderers }),
  );
  const render = renderers.get(format);
  if (!render && format !== "json") {
    throw new InvalidArgumentError(`--format must be one of json, ${[...renderers.keys()].join(", ")}.`);
  }
  console.log(render ? render(report.view) : stringify(report.data, 2));
}
