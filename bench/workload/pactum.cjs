const { Then, When } = require("@cucumber/cucumber");
const { spec } = require("pactum");
const { int, like } = require("pactum-matchers");

const MATCHERS = new Map([
  ["INTEGER", int()],
  ["STRING", like("text")],
]);

When("I GET {string}", async function (path) {
  this.spec = spec().get(process.env.CONTRACTS_BASE_URL + path);
  await this.spec.toss();
});

Then("the response status should be {int}", function (status) {
  this.spec.response().to.have.status(status);
});

Then("the response should match:", function (text) {
  this.spec.response().to.have.jsonMatchStrict(JSON.parse(text, (_, value) => MATCHERS.get(value) ?? value));
});
