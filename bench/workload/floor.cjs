const { Then, When } = require("@cucumber/cucumber");

When("I GET {string}", (_path) => {});
Then("the response status should be {int}", (_status) => {});
Then("the response should match:", (_template) => {});
