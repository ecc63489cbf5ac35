// How to start each server: on loopback only, on fresh data, and with no discovery, telemetry or uplink.
// `start` gets a new folder and free ports, the first of which is the API's. It gives the command to run.
import { execFileSync } from "node:child_process";

const at = (port) => `127.0.0.1:${port}`;

export const SERVERS = {
  prometheus: {
    ready: "/api/v1/query?query=up",
    isReady: (text) => text.includes("__name__"),
    start(folder, [port]) {
      const scrape_configs = [{ job_name: "self", scrape_interval: "1s", static_configs: [{ targets: [at(port)] }] }];
      folder.write({ "prometheus.yml": JSON.stringify({ scrape_configs }) });
      const files = [`--config.file=${folder.path("prometheus.yml")}`, `--storage.tsdb.path=${folder.path("data")}`];
      return ["prometheus", ...files, `--web.listen-address=${at(port)}`];
    },
  },
  syncthing: {
    ready: "/rest/system/ping",
    headers: { "X-API-Key": "benchmark-key" },
    start(folder, [port, peers]) {
      const home = `--home=${folder.root}`;
      execFileSync("syncthing", ["generate", home, "--no-default-folder", "--skip-port-probing"], { stdio: "ignore" });
      const options = {
        ...{ globalAnnounceEnabled: false, localAnnounceEnabled: false, relaysEnabled: false, natEnabled: false },
        ...{ crashReportingEnabled: false, urAccepted: -1, autoUpgradeIntervalH: 0, stunKeepaliveStartS: 0 },
        ...{ listenAddress: `tcp://${at(peers)}`, apikey: "benchmark-key" },
      };
      const set = (xml, [name, value]) => xml.replace(new RegExp(`(?<=<${name}>)[^<]*`), value);
      const config = Object.entries(options).reduce(set, folder.read("config.xml"));
      folder.write({ "config.xml": config.replace("127.0.0.1:8384", at(port)) });
      return ["syncthing", "serve", home, "--no-browser", "--no-restart", "--no-upgrade"];
    },
  },
  etcd: {
    ready: "/health",
    start(folder, ports) {
      const [client, peer] = ports.map((port) => `http://${at(port)}`);
      return [
        ...["etcd", `--data-dir=${folder.path("data")}`, "--enable-v2", `--initial-cluster=default=${peer}`],
        ...[`--listen-client-urls=${client}`, `--advertise-client-urls=${client}`],
        ...[`--listen-peer-urls=${peer}`, `--initial-advertise-peer-urls=${peer}`],
      ];
    },
  },
  pouchdb: {
    ready: "/_all_dbs",
    start: (_, [port]) => ["pouchdb-server", "--in-memory", "--host", "127.0.0.1", "--port", `${port}`],
  },
  verdaccio: {
    ready: "/-/ping",
    start(folder, [port]) {
      const config = {
        storage: "storage",
        auth: { htpasswd: { file: "htpasswd" } },
        uplinks: {},
        packages: { "**": { access: "$all", publish: "$all" } },
      };
      folder.write({ "config.yaml": JSON.stringify(config) });
      return ["verdaccio", "--config", folder.path("config.yaml"), "--listen", at(port)];
    },
  },
  influxdb: {
    ready: "/ping",
    start(folder, [port, backup]) {
      folder.write({
        "influxdb.conf": `reporting-enabled = false\nreporting-disabled = true\nbind-address = "${at(backup)}"
          [meta]\ndir = "meta"\n[data]\ndir = "data"\nwal-dir = "wal"
          [monitor]\nstore-enabled = false\n[http]\nbind-address = "${at(port)}"`,
      });
      return ["influxd", "-config", "influxdb.conf"];
    },
  },
  "json-server": {
    ready: "/posts",
    start(folder, [port]) {
      const posts = ["Emma", "Persuasion"].map((title, index) => ({ id: index + 1, title, userId: 1 }));
      folder.write({ "db.json": JSON.stringify({ users: [{ id: 1, name: "Ada" }], posts, comments: [] }) });
      return ["json-server", "db.json", "--host", "127.0.0.1", "--port", `${port}`];
    },
  },
  nats: {
    ready: "/healthz",
    start: (folder, [port, clients]) => [
      ...["nats-server", "--addr", "127.0.0.1", "--port", `${clients}`, "--http_port", `${port}`],
      ...["--jetstream", "--store_dir", folder.root],
    ],
  },
  registry: {
    ready: "/v2/",
    start(folder, [port]) {
      const storage = { filesystem: { rootdirectory: folder.path("data") } };
      folder.write({ "config.yml": JSON.stringify({ version: "0.1", storage, http: { addr: at(port) } }) });
      return ["docker-registry", "serve", "config.yml"];
    },
  },
  "node-red": {
    ready: "/flows/state",
    isReady: (text) => text.includes("start"),
    start(folder, [uiPort]) {
      const settings = {
        ...{ uiHost: "127.0.0.1", uiPort, flowFile: "flows.json", runtimeState: { enabled: true } },
        externalModules: { palette: { allowInstall: false }, modules: { allowInstall: false } },
      };
      folder.write({ "settings.js": `module.exports = ${JSON.stringify(settings)};` });
      return ["node-red", "--userDir", folder.root, "--settings", folder.path("settings.js")];
    },
  },
  aria2: {
    ready: "/jsonrpc?method=aria2.getVersion&id=1",
    start: (folder, [port]) => [
      ...["aria2c", "--no-conf", "--enable-rpc", `--rpc-listen-port=${port}`, `--dir=${folder.root}`],
      ...["--enable-dht=false", "--bt-enable-lpd=false", "--disable-ipv6"],
    ],
  },
  jupyter: {
    ready: "/api",
    headers: { Authorization: "token benchmark-key" },
    start(folder, [port]) {
      folder.write({ "notes.txt": "Milk\n", "work/plan.md": "# Plan\n" });
      return [
        ...["env", `HOME=${folder.path(".home")}`, "SHELL=/bin/sh", "/usr/bin/python3", "-m", "jupyter_server"],
        ...["--no-browser", "--allow-root", "--ip=127.0.0.1", `--port=${port}`, "--ServerApp.token=benchmark-key"],
      ];
    },
  },
};
