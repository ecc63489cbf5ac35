// What a newcomer would ask of each server. Every check is empty, and left for `update` to record.
const block = (text = "") => `\n"""\n${text}${text && "\n"}"""`;

function send(request, body) {
  const [, method, path] = /^(\w+) (.*)$/.exec(request);
  return `* I ${method} "${path}"${body === undefined ? "" : ` with:${block(body)}`}`;
}

const status = (code) => `* the response status should be ${code}`;
const json = (request, body, code = "2xx") => [
  send(request, body),
  status(code),
  `* the response should match:${block()}`,
];
const text = (request, code = "2xx") => [send(request), status(code), `* the response text should match:${block()}`];
const full = (request, body) => [send(request, body), `* the full response should match:${block()}`];
const save = (path, name) => `* I save "${path}" as "${name}"`;
const gets = (prefix, paths) => paths.split(" ").map((path) => json(`GET ${prefix}${path}`));
const NAME = '* the variable "name" is "x${random.uuid}"';

const database = [NAME, send("PUT /${name}")];
const note = [...database, send("POST /${name}", '{ title: "Milk" }'), save("id", "id"), save("rev", "rev")];
const publication = `{ name: "\${name}", "dist-tags": { latest: "1.0.0" },
  versions: { "1.0.0": { name: "\${name}", version: "1.0.0", dist: { tarball: "\${api.url}/\${name}/-/\${name}-1.0.0.tgz" } } },
  _attachments: { "\${name}-1.0.0.tgz": { content_type: "application/octet-stream", data: "aGVsbG8=", length: 5 } } }`;
const published = [NAME, send("PUT /${name}", publication)];
const post = [send("POST /posts", '{ title: "Sanditon", userId: 1 }'), save("id", "postId")];
const query = (words) => `POST /query?q=${encodeURIComponent(words)}`;
const FLOW = '{ label: "Shop", nodes: [{ id: "n${random.uuid}", type: "comment", name: "Hello" }] }';
const flow = [send("POST /flow", FLOW), save("id", "flowId")];
const call = (method, params = "") => `{ jsonrpc: "2.0", id: 1, method: "${method}", params: [${params}] }`;
const rpc = (method, params, code) => json("POST /jsonrpc", call(method, params), code);
const PAUSED = '["${api.url}/file"], { pause: "true" }';
const download = [send("POST /jsonrpc", call("aria2.addUri", PAUSED)), save("result", "gid")];
const FILE = '{ type: "file", format: "text", content: "Tea" }';

export const SCENARIOS = {
  prometheus: [
    ...gets("/api/v1/status/", "buildinfo runtimeinfo flags config tsdb"),
    ...gets("/api/v1/", "targets query?query=up query?query=time() query?query=go_goroutines label/job/values rules"),
    json("GET /api/v1/metadata"),
    json("GET /api/v1/query?query=(", undefined, 400),
    text("GET /-/healthy"),
    full("GET /nothing"),
  ],
  syncthing: [
    ...gets("/rest/system/", "status version connections log discovery"),
    ...gets("/rest/", "config config/devices config/gui stats/device svc/random/string events?limit=1"),
    [send("GET /rest/system/status"), save("myID", "me"), json("GET /rest/config/devices/${me}")],
    full("GET /rest/db/status?folder=none"),
  ],
  etcd: [
    ...gets("/", "version v2/members v2/stats/self v2/stats/store v2/stats/leader"),
    json("POST /v3/kv/put", '{ key: "Zm9v", value: "YmFy" }'),
    json("POST /v3/kv/range", '{ key: "Zm9v" }'),
    json("POST /v3/maintenance/status", "{}"),
    json("POST /v3/cluster/member/list", "{}"),
    [
      json("POST /v3/lease/grant", "{ TTL: 600 }"),
      save("ID", "lease"),
      json("POST /v3/lease/timetolive", "{ ID: ${lease} }"),
    ],
    [NAME, json("PUT /v2/keys/${name}?value=1")],
    json("GET /v2/keys/none", undefined, 404),
  ],
  pouchdb: [
    ...gets("/", " _uuids?count=2 _session _all_dbs"),
    [database, json("GET /${name}")],
    [database, json("POST /${name}", '{ title: "Milk" }')],
    [note, json("GET /${name}/${id}?revs=true")],
    [note, json("PUT /${name}/${id}", '{ _rev: ${rev}, title: "Tea" }')],
    [note, json("GET /${name}/_changes")],
    [note, json("GET /${name}/_all_docs?include_docs=true")],
    [database, json("POST /${name}/_bulk_docs", "{ docs: [{ a: 1 }, { a: 2 }, { a: 3 }, { a: 4 }, { a: 5 }] }")],
    [database, full("POST /${name}", '{ title: "Milk" }')],
    full("GET /none"),
  ],
  verdaccio: [
    json("GET /-/ping"),
    [NAME, json("PUT /-/user/org.couchdb.user:${name}", '{ name: ${name}, password: "long-enough" }')],
    [NAME, json("PUT /${name}", publication)],
    [published, json("GET /${name}")],
    [published, json("GET /${name}/1.0.0")],
    [published, json("GET /-/package/${name}/dist-tags")],
    json("GET /-/verdaccio/data/packages"),
    full("GET /none"),
  ],
  influxdb: [
    ...["CREATE DATABASE shop", "SHOW DATABASES", "SHOW DIAGNOSTICS", "SHOW STATS", "SHOW QUERIES"].map((words) =>
      json(query(words)),
    ),
    json(query("SHOW RETENTION POLICIES ON shop")),
    [
      `* the request body is:\n"""text\nsales,town=Oslo amount=3\n"""`,
      send("POST /write?db=shop"),
      json(query("SELECT * FROM shop..sales")),
    ],
    json(query("SHOW SHARDS")),
    json("GET /debug/vars"),
    full(query("SELECT")),
    full("GET /ping"),
  ],
  "json-server": [
    ...gets("/", "users/1 posts/1?_expand=user"),
    [json("POST /posts", '{ title: "Sanditon", userId: 1 }'), save("id", "postId"), json("GET /posts/${postId}")],
    [post, json("POST /comments", '{ postId: ${postId}, text: "Fine" }'), json("GET /posts/${postId}?_embed=comments")],
    [post, json("PATCH /posts/${postId}", '{ title: "Lady Susan" }'), json("GET /users/1")],
    [post, full("POST /comments", "{ postId: ${postId} }")],
    ...gets("/", "posts comments db"),
    full("GET /posts/999"),
  ],
  nats: [
    ...gets("/", "varz connz routez subsz jsz accountz accstatz leafz gatewayz healthz"),
    full("GET /connz?limit=x"),
  ],
  registry: [
    ...gets("/v2/", " _catalog"),
    full("POST /v2/shop/blobs/uploads/"),
    full("GET /v2/shop/manifests/latest"),
    json("GET /v2/none/tags/list", undefined, 404),
    full("GET /none"),
  ],
  "node-red": [
    ...gets("/", "settings diagnostics flows/state context/global icons auth/login"),
    ['* the request header "Accept" is "application/json"', json("GET /nodes/node-red")],
    json("POST /flow", FLOW),
    [flow, json("GET /flow/${flowId}")],
    [flow, '* the request header "Node-RED-API-Version" is "v2"', json("GET /flows")],
    full("GET /flow/none"),
  ],
  aria2: [
    ...["getVersion", "getSessionInfo", "getGlobalOption", "getGlobalStat"].map((name) => rpc(`aria2.${name}`)),
    rpc("system.listMethods"),
    rpc("aria2.addUri", PAUSED),
    [download, rpc("aria2.tellStatus", "${gid}")],
    [download, rpc("aria2.tellWaiting", "0, 100")],
    [download, rpc("aria2.remove", "${gid}")],
    [download, rpc("aria2.unknown", "${gid}", 400), rpc("aria2.getPeers", '"0123456789abcdef"', 400)],
  ],
  jupyter: [
    ...gets("/api", " /status /kernelspecs /contents/notes.txt /contents/work"),
    json("POST /api/contents", '{ type: "notebook" }'),
    [NAME, json("PUT /api/contents/${name}.txt", FILE), json("POST /api/contents/${name}.txt/checkpoints", "{}")],
    json("GET /api/contents"),
    [json("POST /api/terminals", "{}"), json("GET /api/terminals")],
    full("POST /api/contents", '{ type: "directory" }'),
    full("GET /api/contents/none"),
  ],
};

export function featureFor(name, headers = {}) {
  const background = Object.entries(headers).map(([key, value]) => `* the request header "${key}" is "${value}"`);
  const scenarios = SCENARIOS[name].map((steps, index) => [`\nScenario: ${index + 1}`, background, steps]);
  return `${[`Feature: ${name}`, scenarios].flat(Number.POSITIVE_INFINITY).join("\n")}\n`;
}
