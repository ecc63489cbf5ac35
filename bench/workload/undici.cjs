const assert = require("node:assert/strict");
const { Then, When } = require("@cucumber/cucumber");
const { request } = require("undici");

When("I GET {string}", async function (path) {
  const { statusCode, body } = await request(process.env.CONTRACTS_BASE_URL + path);
  this.response = { status: statusCode, body: await body.json() };
});

Then("the response status should be {int}", function (status) {
  assert.equal(this.response.status, status);
});

Then("the response should match:", function (text) {
  assert.deepEqual(this.response.body, JSON.parse(text));
});
