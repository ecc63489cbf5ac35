import { once } from "node:events";
import { createServer } from "node:https";
import { Before } from "@cucumber/cucumber";
import "cucumber-contracts/steps";
import "cucumber-contracts/steps/shell";
import { configure, defineFactory, defineFixture, defineOutputFilter, defineSession } from "cucumber-contracts/support";
import { createBlog } from "./blog-api.mjs";

const blog = createBlog();

configure({ app: blog.app });

Before(() => {
  blog.reset();
});

const signInAs = (handle, password) => async (setUp) => {
  const { body } = await setUp.request("POST", "/sign-in", { body: { handle, password } });
  return { headers: { Authorization: `Bearer ${body.token}` } };
};
defineSession("user", signInAs("ada", "analytical-engine"));
defineSession("admin", signInAs("grace", "nanosecond-wire"), { scope: "worker" });

defineFactory("comment", async (fields, setUp) => {
  const { body } = await setUp.request("POST", "/comments", { session: "user", body: { postId: 1, ...fields } });
  return body;
});

let mirror;
defineFixture("self-signed-mirror", {
  async start(setUp) {
    const { generate } = await import("selfsigned");
    const { private: key, cert } = await generate([], { keyType: "ec", algorithm: "sha256" });
    mirror = createServer({ key, cert }, blog.app).listen(0, "127.0.0.1");
    await once(mirror, "listening");
    setUp.set("mirror", `https://127.0.0.1:${mirror.address().port}`);
  },
  stop: () => mirror?.close().closeAllConnections(),
});

defineOutputFilter("versions", (output) => output.replace(/v\d+\.\d+\.\d+/g, "vX.Y.Z"));
