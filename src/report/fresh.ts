export { fresh } from "./watch";
