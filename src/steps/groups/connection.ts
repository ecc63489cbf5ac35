import { connectionSteps } from "../connection";
import { register } from "../register";

register(connectionSteps);
