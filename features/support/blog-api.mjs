import { randomUUID } from "node:crypto";
import { fileURLToPath } from "node:url";
import { buildSchema, graphql } from "graphql";
import jsonServer from "json-server";

const PASSWORDS = { ada: "analytical-engine", grace: "nanosecond-wire" };

const seed = () => ({
  users: [
    { id: 101, handle: "ada", name: "Ada", email: "ada@example.com", role: "editor" },
    { id: 102, handle: "grace", name: "Grace", email: "grace@example.com", role: "admin" },
  ],
  posts: [
    { id: 1, userId: 101, title: "Hello, world", tags: ["news", "intro"], publishedAt: "2026-01-05T09:00:00Z" },
    { id: 2, userId: 102, title: "Work in progress", tags: [], publishedAt: null },
  ],
  comments: [
    { id: 1, postId: 1, userId: 102, text: "Welcome!", likes: 12, createdAt: "2026-01-05T10:30:00Z" },
    { id: 2, postId: 1, userId: 101, text: "Thank you", likes: 0, createdAt: "2026-01-05T11:00:00Z" },
  ],
});

const schema = buildSchema("type Post { id: Int!, title: String! } type Query { post(id: Int!): Post }");

/** The example API: json-server, with a sign-in and a few routes of the kind that real APIs add. */
export function createBlog() {
  const app = jsonServer.create();
  const router = jsonServer.router(seed());
  const { db } = router;
  const tokens = new Map();
  const exports = [];
  const subscribers = new Map();

  const userOf = ({ user, headers: { authorization = "", cookie = "" } }) => {
    if (user) return db.get("users").find({ handle: user }).value();
    const [scheme, credential = ""] = authorization.split(" ");
    const [handle, password] = Buffer.from(credential, "base64").toString().split(":");
    if (scheme === "Basic") return userWith(handle, password);
    return tokens.get(credential || /(?:^|; )session=([^;]*)/.exec(cookie)?.[1]);
  };
  const userWith = (handle, password) =>
    password && PASSWORDS[handle] === password ? db.get("users").find({ handle }).value() : undefined;
  const signedIn = (request, response, next) =>
    userOf(request) ? next() : response.status(401).json({ error: "Sign in first" });

  app.use(jsonServer.bodyParser);

  app.post("/sign-in", ({ body }, response) => {
    const user = userWith(body.handle, body.password);
    if (!user) return response.status(401).json({ error: "Wrong handle or password" });
    const token = randomUUID();
    tokens.set(token, user);
    response.cookie("session", token, { httpOnly: true }).json({ token, user });
  });
  app.post("/oauth/token", ({ body }, response) => {
    const user = body.grant_type === "client_credentials" && userWith(body.client_id, body.client_secret);
    if (!user) return response.status(401).json({ error: "invalid_client" });
    const token = randomUUID();
    tokens.set(token, user);
    response.json({ access_token: token, token_type: "Bearer" });
  });
  app.get("/me", signedIn, (request, response) => response.json(userOf(request)));
  app.put("/me/avatar", signedIn, async (request, response) => {
    const form = await new Response(request, { headers: request.headers }).formData();
    const { name, type, size } = form.get("picture");
    response.json({ name, type, size, caption: form.get("caption") });
  });
  app.post(["/comments", "/v2/comments"], signedIn, (request, response, next) => {
    if (!request.body.text) return response.status(422).json({ error: "A comment needs text" });
    request.body = { likes: 0, userId: userOf(request).id, createdAt: new Date().toISOString(), ...request.body };
    const event = { event: "comment", postId: request.body.postId, text: request.body.text };
    const headers = { "content-type": "application/json", "x-event": "comment" };
    for (const url of subscribers.values())
      fetch(url, { method: "POST", headers, body: JSON.stringify(event) }).catch(() => {});
    next();
  });
  app.post("/subscriptions", signedIn, ({ body: { url } }, response) => {
    const id = randomUUID();
    subscribers.set(id, url);
    response.status(201).json({ id, url });
  });
  app.delete("/subscriptions/:id", signedIn, ({ params }, response) =>
    response.status(subscribers.delete(params.id) ? 204 : 404).end(),
  );
  app.delete("/comments/:id", signedIn);

  app.get("/articles/:id", ({ params }, response) => response.redirect(301, `/posts/${params.id}`));
  app.post("/exports", (_, response) => {
    const id = exports.push(Date.now() + 100);
    response.status(202).location(`/exports/${id}`).json({ state: "running" });
  });
  app.get("/exports/:id", ({ params }, response) =>
    response.json(Date.now() < exports[params.id - 1] ? { state: "running" } : { state: "done", file: "/posts.csv" }),
  );
  app.get("/posts.csv", (_, response) => {
    const lines = db.getState().posts.map(({ id, title }) => `${id},"${title}"\n`);
    response.type("csv").send(`id,title\n${lines.join("")}`);
  });
  app.post("/drafts", async (request, response) => {
    const form = await new Response(request, { headers: request.headers }).formData();
    response.status(201).json({ ...JSON.parse(form.get("meta")), picture: form.get("picture").name });
  });
  app.get("/logo.svg", (_, response) =>
    response.sendFile(fileURLToPath(new URL("../steps/files/avatar.svg", import.meta.url))),
  );
  app.get("/activity", (_, response) => {
    let count = 0;
    const timer = setInterval(() => response.write(`id: ${++count}\nevent: like\ndata: {"likes":${count}}\n\n`), 5);
    response.type("text/event-stream").on("close", () => clearInterval(timer));
  });
  app.post("/graphql", async ({ body }, response) => {
    const rootValue = { post: ({ id }) => db.get("posts").find({ id }).value() };
    response.json(await graphql({ schema, rootValue, source: body.query, variableValues: body.variables }));
  });

  // Under /v2, each answer comes in an envelope: { data: { comment: … } }.
  router.render = ({ baseUrl, path }, response) => {
    const { data } = response.locals;
    if (baseUrl !== "/v2" || response.statusCode >= 400) return response.json(data);
    const plural = path.split("/")[1];
    response.json({ data: { [Array.isArray(data) ? plural : plural.slice(0, -1)]: data } });
  };
  app.use("/v2", router);
  app.use(router);

  return { app, db, reset: () => db.setState(seed()) };
}
