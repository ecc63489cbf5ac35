process.on("exit", () => require("node:fs").writeFileSync("peak-memory", String(process.resourceUsage().maxRSS)));
