import { register } from "../register";
import { responseSteps } from "../response";

register(responseSteps);
