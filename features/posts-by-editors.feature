Feature: Writing posts
  Each scenario makes the posts that it needs, and removes them afterwards.

  @session:editor
  Scenario: An editor signs in
    When I POST to "/sign-in" with:
      """
      { handle: "ada", password: "analytical-engine" }
      """
    Then the response status should be 200
    And I save "token" as the secret "token"
    And I use the bearer token "${token}"

  @define
  Scenario: a draft exists
    Given I have an editor session
    When I POST to "/posts" with:
      """
      { userId: 101, title: "Draft ${unique}", tags: [], publishedAt: null }
      """
    Then the response status should be 201
    And the response should match:
      """
      { id: Wildcard(Integer), userId: 101, title: "Draft ${unique}", tags: [], publishedAt: null }
      """
    And I save "$" as "draft"
    And afterwards I DELETE "/posts/${draft.id}"

  Scenario: Rename a draft
    Given a draft exists
    When I PATCH "/posts/${draft.id}" with an editor session and:
      """
      { title: "A better title" }
      """
    Then the response should match:
      """
      { id: ${draft.id}, userId: 101, title: "A better title", tags: [], publishedAt: null }
      """

  Scenario: A subscriber is told of a new comment
    Given a draft exists
    And I have an editor session
    And a webhook listener "hook"
    And I POST to "/subscriptions" with:
      """
      { url: "${hook.url}" }
      """
    And afterwards I DELETE "/subscriptions/${response.body.id}"
    When I POST to "/comments" with:
      """
      { postId: ${draft.id}, text: "First!" }
      """
    Then the listener "hook" should receive a POST within 5 seconds
    And the received header "X-Event" should be "comment"
    And the received body should match:
      """
      { event: "comment", postId: ${draft.id}, text: "First!" }
      """
