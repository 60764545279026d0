import { launchProgram } from "../programs/launch.js";

export const yoga = { name: "yoga", role: "peer", launch: (workload) => launchProgram("yoga.js", workload) };

export const apollo = { name: "apollo", role: "peer", launch: (workload) => launchProgram("apollo.js", workload) };
