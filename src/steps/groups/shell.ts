import { register } from "../register";
import { shellSteps } from "../shell";

register(shellSteps);
