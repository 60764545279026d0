import { launchProgram } from "../programs/launch.js";

export const limit = {
  name: "limit",
  role: "limit",
  launch: (workload) => launchProgram("limit.js", workload),
  note: ({ share }) => share && "shares whole operations between callers.",
};
