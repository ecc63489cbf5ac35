import { register } from "../register";
import { METHOD, requestSteps } from "../request";

register(requestSteps, [METHOD]);
