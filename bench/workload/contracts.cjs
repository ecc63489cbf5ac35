require("cucumber-contracts/steps");
