import { bodySteps } from "../body";
import { register } from "../register";

register(bodySteps);
