import { wordingsFor } from "../definitions";
import { registerDefinitions } from "../register";

registerDefinitions(wordingsFor);
