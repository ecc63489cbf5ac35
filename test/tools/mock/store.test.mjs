import { readFileSync } from "node:fs";
import { after, beforeEach, test } from "node:test";
import { expect } from "chai";
import { Project, SUPPORT } from "../../helpers/project.mjs";
import { serve } from "./shop.mjs";

const project = new Project({
  "features/styles.feature": readFileSync(new URL("styles.feature", import.meta.url)),
  "features/shapes/Task.json5":
    '{ id: Wildcard(Integer), title: Wildcard(String), hours: Wildcard(Number, { min: 0 }), done: Wildcard(Boolean), size: OneOf("small", "medium", "large") }',
  "features/shapes/Customer.json5":
    '{ id: Wildcard(UUID), email: Wildcard(Email), plan: OneOf("free", "pro"), created_at: Wildcard(DateTime) }',
  "features/shapes/Article.json5": "{ slug: /^[a-z0-9-]+$/, title: Wildcard(String), body: Wildcard(String) }",
  "features/support.mjs": SUPPORT,
});
const mock = await serve(project);
after(() => mock.stop());

async function ask(line, body, url = mock.url) {
  const [method, path] = line.split(" ");
  const response = await fetch(url + path, {
    method,
    body: JSON.stringify(body),
    headers: body && { "content-type": "application/json" },
  });
  const text = await response.text();
  return { status: response.status, headers: response.headers, body: text && JSON.parse(text) };
}
const read = async (path) => (await ask(`GET ${path}`)).body;
const TASK = { title: "Dust", hours: 1, done: false, size: "medium" };
beforeEach(() => ask("POST /__contracts/reset"));

test("the seed covers each choice, is the same after a reset, and is what each row's own address gives", async () => {
  const tasks = await read("/tasks?_start=0&_end=100");
  expect([new Set(tasks.map(({ size }) => size)).size, new Set(tasks.map(({ done }) => done)).size]).to.eql([3, 2]);
  for (const task of tasks.slice(0, 3)) expect(await read(`/tasks/${task.id}`)).to.eql(task);
  await ask(`DELETE /tasks/${tasks[0].id}`);
  await ask("POST /__contracts/reset");
  expect(await read("/tasks?_start=0&_end=100")).to.eql(tasks);
});

test("writes change the list, and an unknown key is 404 for every method", async () => {
  const total = async () => Number((await ask("GET /tasks")).headers.get("x-total-count"));
  const before = await total();
  const { id } = (await ask("POST /tasks", TASK)).body;
  await ask(`PUT /tasks/${id}`, { ...TASK, id, title: "Wipe" });
  expect([await total(), await read("/tasks?_start=0&_end=1&_sort=id&_order=DESC")]).to.eql([
    before + 1,
    [{ ...TASK, id, title: "Wipe" }],
  ]);
  await ask(`DELETE /tasks/${id}`);
  for (const method of ["GET", "PUT", "DELETE"])
    expect((await ask(`${method} /tasks/${id}`, method === "PUT" ? TASK : undefined)).status, method).to.equal(404);
  expect(await total()).to.equal(before);
});

test("a filter and a page combine, and an unknown parameter is ignored", async () => {
  const open = await read("/tasks?done=false&_start=0&_end=100");
  expect(new Set(open.map(({ done }) => done))).to.eql(new Set([false]));
  expect(await read("/tasks?done=false&_start=2&_end=4&utm=x")).to.eql(open.slice(2, 4));
});

test("the key always filters, by any of its values", async () => {
  expect((await read("/tasks?id=2&id=4")).map(({ id }) => id)).to.eql([2, 4]);
});

test("an error holds for any like fault, and nothing that a shape forbids is served", async () => {
  for (const hours of [-5, null, undefined])
    expect((await ask("POST /tasks", { ...TASK, hours })).status, String(hours)).to.equal(422);
  expect((await ask("POST /tasks", { ...TASK, size: "huge" })).status).to.be.oneOf([422, 501]);
  const signIn = async (password) => (await ask("POST /login", { user: "ada", password })).status;
  expect([await signIn("the-right-one"), await signIn("another")]).to.eql([204, 401]);
});

test("cursors lead through every customer once, and a PATCH merges", async () => {
  const made = (await ask("POST /v1/customers", { email: "bo@example.com", plan: "free" })).body.data;
  await ask(`PATCH /v1/customers/${made.id}`, { plan: "pro" });
  const rows = [];
  for (
    let page = await read("/v1/customers?limit=7");
    ;
    page = await read(`/v1/customers?limit=7&cursor=${page.meta.next_cursor}`)
  ) {
    rows.push(...page.data);
    expect(page.meta.has_more).to.equal(page.meta.next_cursor !== null);
    if (!page.meta.has_more) break;
  }
  expect(new Set(rows.map(({ id }) => id)).size)
    .to.equal(rows.length)
    .and.be.above(14);
  expect(rows).to.deep.include({ ...made, plan: "pro" });
  expect(await read(`/v1/customers/${crypto.randomUUID()}`)).to.eql({ error: { code: "not_found" } });
});

test("each article gets its own slug, and its own comments", async () => {
  const { articlesCount } = await read("/articles");
  const write = async (title) => (await ask("POST /articles", { article: { title, body: "Text" } })).body.article;
  const [first, second] = [await write("One"), await write("Two")];
  expect([await read(`/articles/${first.slug}`), await read(`/articles/${second.slug}`)]).to.eql([
    { article: first },
    { article: second },
  ]);
  const { comment } = (await ask(`POST /articles/${first.slug}/comments`, { comment: { body: "Nice" } })).body;
  expect(await read(`/articles/${first.slug}/comments`)).to.eql({ comments: [comment] });
  expect(await read(`/articles/${second.slug}/comments`)).to.eql({ comments: [] });
  expect([(await read("/articles?limit=1")).articlesCount, (await ask("GET /articles/never-written")).status]).to.eql([
    articlesCount + 2,
    404,
  ]);
});

test("the contracts pass whatever other callers have done", async () => {
  for (const { id } of await read("/tasks?_start=0&_end=100")) await ask(`DELETE /tasks/${id}`);
  const { output, code } = await project.cucumber([], { env: { CONTRACTS_BASE_URL: mock.url } });
  expect(code, output).to.equal(0);
});

test("--delay holds each answer back", async () => {
  const slow = await serve(project, ["--delay", "300"]);
  const started = performance.now();
  await ask("GET /tasks", undefined, slow.url);
  expect(performance.now() - started).to.be.above(290);
  await slow.stop();
});
