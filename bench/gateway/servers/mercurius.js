import { launchProgram } from "../programs/launch.js";

export const mercurius = {
  name: "mercurius",
  role: "peer",
  launch: (workload) => launchProgram("mercurius.js", workload),
};
