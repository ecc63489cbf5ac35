// Cucumber searches its list of steps from the start, so the commonest come first.
import "./request";
import "./response";
import "./body";
import "./connection";
import "./variables";
