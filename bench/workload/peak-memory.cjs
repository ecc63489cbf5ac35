const { writeFileSync } = require("node:fs");

process.on("exit", () => {
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  writeFileSync("peak-memory", String(maxRSS));
  writeFileSync("cpu-time", String((userCPUTime + systemCPUTime) / 1e6));
});
