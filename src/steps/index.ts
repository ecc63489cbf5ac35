import "./connection";
import "./request";
import "./response";
import "./body";
import "./variables";
