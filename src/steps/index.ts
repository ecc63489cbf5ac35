// Cucumber searches its list of steps from the start, so the commonest come first.
import "./groups/request";
import "./groups/response";
import "./groups/body";
import "./groups/connection";
import "./groups/variables";
import "./groups/webhooks";
import "./groups/definitions";
