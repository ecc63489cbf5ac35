import { once } from "node:events";
import { createServer, request as forward } from "node:http";
import { connect } from "node:net";
import { after, describe } from "node:test";
import { expect } from "chai";
import { generate } from "selfsigned";
import { startServer } from "../helpers/server.mjs";
import { suite } from "../helpers/suite.mjs";

const issue = (name, options) =>
  generate([{ name: "commonName", value: name }], { keyType: "ec", algorithm: "sha256", ...options });
const authority = await issue("Test CA", { extensions: [{ name: "basicConstraints", cA: true }] });
const ca = { key: authority.private, cert: authority.cert };
const [host, client, stranger] = await Promise.all([
  issue("localhost", { ca }),
  issue("ada", { ca }),
  issue("localhost"),
]);

const identity = ({ private: key, cert }) => ({ key, cert });
const plain = await startServer();
const bypassed = await startServer();
const trusted = await startServer({}, { tls: identity(host) });
const untrusted = await startServer({}, { tls: identity(stranger) });
const mutual = await startServer({}, { tls: { ...identity(host), ca: ca.cert, requestCert: true } });

const proxied = [];
const proxy = createServer((request, response) => {
  proxied.push(request.url);
  const onward = forward(request.url, { method: request.method, headers: request.headers });
  request.pipe(onward).on("response", (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers)));
}).on("connect", (request, socket) => {
  proxied.push(request.url);
  const onward = connect(request.url.split(":")[1], "127.0.0.1", () => socket.write("HTTP/1.1 200 OK\r\n\r\n"));
  socket.pipe(onward).pipe(socket);
  for (const end of [socket, onward]) end.on("error", () => {});
});
await once(proxy.listen(0, "127.0.0.1"), "listening");
after(() => proxy.close());
const proxyUrl = `http://127.0.0.1:${proxy.address().port}`;

const files = { "ca.pem": ca.cert, "client.pem": client.cert, "client.key": client.private };
const MUTUAL = 'configure({ tls: { ca: "ca.pem", cert: "client.pem", key: "client.key" } });';
const get = (server, path = "/") => `When I GET "${server.url}${path}"`;

describe("a private CA", () => {
  const { passes, fails } = suite("tls", { support: `configure({ tls: { ca: ${JSON.stringify(ca.cert)} } });` });
  const says = (pattern) => (result) => expect(result.message).to.match(pattern);
  passes("its certificates are trusted", get(trusted));
  passes("checking can be turned off", `Given TLS certificates are not checked\n${get(untrusted)}`);
  // The wording in brackets is OpenSSL's, so these messages are not golden.
  fails("but only for that scenario", get(untrusted), says(/^GET \S+ failed: the certificate of \S+ is not trusted/));
  fails("a client certificate is demanded", get(mutual), says(/demands a client certificate|closed the connection/));
  fails("a server without TLS", `When I GET "https://127.0.0.1:${plain.port}/"`, says(/does not speak TLS/));
  passes("the next scenario is unharmed", get(trusted));
});

describe("a client certificate", () => {
  const { passes } = suite("tls", { files, support: MUTUAL });
  passes("is presented", get(mutual, "/direct"), () => expect(mutual.received("/direct")).to.have.length(1));
});

describe("a proxy from the environment", () => {
  const env = { HTTP_PROXY: proxyUrl, HTTPS_PROXY: proxyUrl, NO_PROXY: `127.0.0.1:${bypassed.port}` };
  const { passes, fails } = suite("tls", { files, env, support: MUTUAL });
  passes("carries HTTP", get(plain, "/env"), () => expect(proxied).to.include(`${plain.url}/env`));
  passes("carries HTTPS, with the TLS settings", get(mutual), () =>
    expect(proxied).to.include(`127.0.0.1:${mutual.port}`),
  );
  fails("still checks certificates", get(untrusted), ({ message }) => expect(message).to.include("is not trusted"));
  passes("unless told not to", `Given TLS certificates are not checked\n${get(untrusted)}`);
  passes("is bypassed for NO_PROXY", get(bypassed), () => expect(proxied.join()).not.to.include(bypassed.port));
});

describe("the proxy setting", () => {
  suite("tls", { support: `configure({ proxy: "${proxyUrl}" });` }).passes("names one", get(plain, "/set"), () =>
    expect(proxied).to.include(`${plain.url}/set`),
  );
  suite("tls", { env: { HTTP_PROXY: proxyUrl }, support: "configure({ proxy: false });" }).passes(
    "or turns it off",
    get(plain, "/off"),
    () => expect(proxied).not.to.include(`${plain.url}/off`),
  );
});
