Feature: Steps that make data and remove it

  @define
  Scenario Outline: someone has written "<text>"
    When I POST to "/comments" with a user session and:
      """
      { postId: <post>, text: "<text>" }
      """
    Then the response at "text" should be "<text>"
    And I save "$" as "written"
    And afterwards I DELETE "/comments/${written.id}" with a user session

    Examples:
      | text  | post |
      | Hello | 1    |

  Scenario: Arguments, a table and rows
    Given someone has written "One"
    And someone has written "Two" with:
      | post | 2 |
    And someone has written "<text>" for each row of "files/comments.csv"
    Then the response at "text" should be "Yes, and more"

  Scenario: A clean-up with a body
    Given afterwards I PATCH "/posts/1" with:
      """
      { title: "Hello, world" }
      """
    And afterwards I PATCH "/posts/2" with a user session and:
      """
      { title: "Work in progress" }
      """
    When I GET "/users/101"
    Then the response status should be 200

  Scenario: Part of a webhook
    Given a webhook listener "hook"
    And I POST to "/subscriptions" with a user session and:
      """
      { url: "${hook.url}" }
      """
    And afterwards I DELETE "/subscriptions/${response.body.id}" with a user session
    When someone has written "Hello"
    Then the listener "hook" should receive a POST within 5 seconds
    And the received body should include:
      """
      { text: "Hello" }
      """

  Scenario: A user without signing in
    Given the app's request has the properties:
      | user | grace |
    When I GET "/me"
    Then the response at "handle" should be "grace"
