Feature: Issues

  @define
  Scenario: an issue exists
    Given a repository exists
    When I POST to "/repos/${repo.owner.login}/${repo.name}/issues" with a stranger session and:
      """
      { title: "It is broken", body: "Since Monday" }
      """
    Then the response status should be 201
    And the response should match:
      """
      """
    And I save "$" as "issue"

  Scenario: Anyone reads an issue
    Given an issue exists
    When I GET "/repos/${repo.owner.login}/${repo.name}/issues/${issue.number}"
    Then the response status should be 200
    And the response should match:
      """
      """

  Scenario: An issue needs a title
    Given a repository exists
    When I POST to "/repos/${repo.owner.login}/${repo.name}/issues" with an owner session and:
      """
      { body: "No title" }
      """
    Then the response status should be 422
    And the response should match:
      """
      """

  Scenario: The owner closes an issue
    Given an issue exists
    When I PATCH "/repos/${repo.owner.login}/${repo.name}/issues/${issue.number}" with an owner session and:
      """
      { state: "closed" }
      """
    Then the response status should be 201
    And the response should match:
      """
      """

  Scenario: The owner comments on an issue
    Given an issue exists
    When I POST to "/repos/${repo.owner.login}/${repo.name}/issues/${issue.number}/comments" with an owner session and:
      """
      { body: "I will look" }
      """
    Then the response status should be 201
    And the response should match:
      """
      """

  Scenario: A visitor cannot comment
    Given an issue exists
    When I POST to "/repos/${repo.owner.login}/${repo.name}/issues/${issue.number}/comments" with:
      """
      { body: "Me too" }
      """
    Then the response status should be 401
    And the response should match:
      """
      """

  Scenario: A webhook tells of a new issue
    Given a repository exists
    And a webhook listener "hook"
    And I POST to "/repos/${repo.owner.login}/${repo.name}/hooks" with an owner session and:
      """
      { type: "gitea", active: true, events: ["issues"], config: { url: "${hook.url}", content_type: "json" } }
      """
    When I POST to "/repos/${repo.owner.login}/${repo.name}/issues" with an owner session and:
      """
      { title: "Tell the hook" }
      """
    Then the listener "hook" should receive a POST within 15 seconds
    And the received header "X-Gitea-Event" should be "issues"
    And the received body should match:
      """
      """
