import { bodySteps, VARIABLE } from "../body";
import { register } from "../register";

register(bodySteps, [VARIABLE]);
