Feature: Signing in
  A user trades a handle and a password for a token, and sends that token with later requests.

  Scenario: The right password gives a token that works
    When I POST to "/sign-in" with:
      """
      { handle: "ada", password: "analytical-engine" }
      """
    Then the response should match:
      """
      {
        token: Wildcard(UUID), // send it as a bearer token
        user: { ...User, handle: "ada" },
      }
      """
    And I save "token" as the secret "token"
    Given I use the bearer token "${token}"
    When I GET "/me"
    Then the response at "name" should be "Ada"

  Scenario Outline: <mistake> is refused
    When I POST to "/sign-in" with:
      """
      { handle: "<handle>", password: "<password>" }
      """
    Then the response status should be 401
    And the response should match:
      """
      { error: "Wrong handle or password" }
      """

    Examples:
      | mistake           | handle | password          |
      | A wrong password  | ada    | difference-engine |
      | An unknown handle | nobody | analytical-engine |
