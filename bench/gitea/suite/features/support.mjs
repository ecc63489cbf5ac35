import "cucumber-contracts/steps";
import { configure } from "cucumber-contracts/support";

configure({
  baseUrl: `http://127.0.0.1:${process.env.GITEA_PORT}/api/v1`,
  server: { command: 'gitea --config "$GITEA_WORK_DIR/app.ini" web', ready: "/version" },
  strict: true,
});
