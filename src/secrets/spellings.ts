export { MASK } from "../text/credentials";
