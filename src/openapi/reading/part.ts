export type { DataNode as Part } from "./data-node";
