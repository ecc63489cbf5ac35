// The same checks for the tools that do not run in Cucumber. Each is given [id, exact body] pairs.
const postmanItem = (url, [id, body]) => ({
  name: `Read comment ${id}`,
  request: { method: "GET", url: `${url}/comments/${id}` },
  event: [
    {
      listen: "test",
      script: {
        exec: [
          'pm.test("status", () => pm.response.to.have.status(200));',
          `pm.test("body", () => pm.expect(pm.response.json()).to.eql(${body}));`,
        ],
      },
    },
  ],
});

const brunoFile = (url, [id, body]) => `meta {
  name: Read comment ${id}
  type: http
  seq: ${id}
}

get {
  url: ${url}/comments/${id}
}

tests {
  test("status", () => expect(res.getStatus()).to.equal(200));
  test("body", () => expect(res.getBody()).to.eql(${body}));
}
`;

const bruno = (sandbox) => ({
  command: "bru",
  args: () => ["run", "--sandbox", sandbox],
  files: (bodies, url) => ({
    "bruno.json": '{ "version": "1", "name": "Comments", "type": "collection" }',
    ...Object.fromEntries(bodies.map((each) => [`${each[0]}.bru`, brunoFile(url, each)])),
  }),
  ranAll: (size) => new RegExp(`Tests\\W+${2 * size}\\b`),
});

const gabbiTest = ([id, body]) =>
  `- name: Read comment ${id}\n  GET: /comments/${id}\n  status: 200\n  response_json_paths:\n    $: ${body}\n`;

export const TOOLS = {
  newman: {
    command: "newman",
    args: () => ["run", "comments.json"],
    files: (bodies, url) => ({
      "comments.json": JSON.stringify({
        info: { name: "Comments" },
        item: bodies.map((each) => postmanItem(url, each)),
      }),
    }),
    ranAll: (size) => new RegExp(`assertions\\W+${2 * size}\\W+0\\b`),
  },
  bruno: bruno("developer"),
  sandboxed: bruno("safe"),
  gabbi: {
    command: "gabbi-run",
    args: (url) => [url, "--", "comments.yaml"],
    files: (bodies) => ({ "comments.yaml": `tests:\n${bodies.map(gabbiTest).join("")}` }),
    ranAll: (size) => new RegExp(`Ran ${size} test`),
  },
};
