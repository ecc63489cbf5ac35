const { appendFileSync } = require("node:fs");

// A command may do its work in a child process, so each process adds a line.
process.on("exit", () => {
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  appendFileSync("usage", `${maxRSS / 1024} ${(userCPUTime + systemCPUTime) / 1e6}\n`);
});
