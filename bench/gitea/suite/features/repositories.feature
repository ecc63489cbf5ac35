Feature: Repositories

  @define
  Scenario Outline: a repository exists
    Given I have an owner session
    When I POST to "/user/repos" with:
      """
      { name: "repo-${unique}", private: <private>, auto_init: true }
      """
    Then the response status should be 201
    And the response should match:
      """
      """
    And I save "$" as "repo"
    And afterwards I DELETE "/repos/${repo.owner.login}/${repo.name}"

    Examples:
      | private |
      | false   |

  Scenario: Anyone reads a public repository
    Given a repository exists
    When I GET "/repos/${repo.owner.login}/${repo.name}"
    Then the response status should be 200
    And the response should match:
      """
      """

  Scenario: A stranger does not see a private repository
    Given a repository exists with:
      | private | true |
    When I GET "/repos/${repo.owner.login}/${repo.name}" with a stranger session
    Then the response status should be 404
    And the response should match:
      """
      """

  Scenario: The owner describes a repository
    Given a repository exists
    When I PATCH "/repos/${repo.owner.login}/${repo.name}" with an owner session and:
      """
      { description: "Notes" }
      """
    Then the response status should be 200
    And the response should match:
      """
      """

  Scenario: A name is used only once
    Given a repository exists
    When I POST to "/user/repos" with an owner session and:
      """
      { name: "${repo.name}" }
      """
    Then the response status should be 409
    And the response should match:
      """
      """

  Scenario: A stranger cannot delete a repository
    Given a repository exists
    When I DELETE "/repos/${repo.owner.login}/${repo.name}" with a stranger session
    Then the response status should be 403
    And the response should match:
      """
      """

  Scenario: A deleted repository is gone
    Given a repository exists
    When I DELETE "/repos/${repo.owner.login}/${repo.name}" with an owner session
    And I GET "/repos/${repo.owner.login}/${repo.name}"
    Then the response status should be 404
    And the response should match:
      """
      """

  Scenario: A new repository has one branch
    Given a repository exists
    When I GET "/repos/${repo.owner.login}/${repo.name}/branches"
    Then the response status should be 200
    And the response should match:
      """
      """

  Scenario: The owner adds a file
    Given a repository exists
    When I POST to "/repos/${repo.owner.login}/${repo.name}/contents/notes.txt" with an owner session and:
      """
      { content: "SGVsbG8=", message: "Add notes" }
      """
    Then the response status should be 201
    And the response should match:
      """
      """

  Scenario: A stranger stars a repository
    Given a repository exists
    And I PUT "/user/starred/${repo.owner.login}/${repo.name}" with a stranger session
    When I GET "/repos/${repo.owner.login}/${repo.name}/stargazers" with an owner session
    Then the response status should be 200
    And the response should match:
      """
      """

  Scenario: The owner adds a collaborator
    Given a repository exists
    And I have a stranger session
    When I PUT "/repos/${repo.owner.login}/${repo.name}/collaborators/${stranger}" with an owner session and:
      """
      { permission: "write" }
      """
    And I GET "/repos/${repo.owner.login}/${repo.name}/collaborators/${stranger}/permission"
    Then the response status should be 200
    And the response should match:
      """
      """
