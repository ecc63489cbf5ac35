// The API of the whole-process benchmarks. Its argument is how many milliseconds it takes to answer.
import { createServer } from "node:http";

const delay = Number(process.argv[2]);
let connections = 0;

const server = createServer((request, response) => {
  const id = Number(request.url.split("/")[2]);
  const comment = { id, text: `Comment ${id}`, likes: id % 17, tags: ["news"], author: { id: 101, handle: "ada" } };
  const answer = () => response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify(comment));
  if (delay > 0) setTimeout(answer, delay);
  else answer();
});
server.on("connection", () => connections++);
server.listen(0, "127.0.0.1", () => process.send(`http://127.0.0.1:${server.address().port}`));

process.on("message", () => {
  process.send(connections);
  connections = 0;
});
process.on("disconnect", () => process.exit());
