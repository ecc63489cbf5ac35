import { register } from "../register";
import { variablesSteps } from "../variables";

register(variablesSteps);
