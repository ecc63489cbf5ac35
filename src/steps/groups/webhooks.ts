import { register } from "../register";
import { METHOD } from "../request";
import { webhookSteps } from "../webhooks";

register(webhookSteps, [METHOD]);
