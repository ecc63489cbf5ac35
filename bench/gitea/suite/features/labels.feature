Feature: Labels and pages

  Background:
    Given I have an owner session

  @define
  Scenario Outline: a repository has the label "<name>"
    Given a repository exists
    When I POST to "/repos/${repo.owner.login}/${repo.name}/labels" with:
      """
      { name: "<name>", color: "<colour>" }
      """
    Then the response status should be 201
    And the response should match:
      """
      """

    Examples:
      | name | colour |
      | bug  | ee0701 |

  Scenario: Labels of many kinds
    Given a repository has the label "<name>" for each row of "labels.csv"

  Scenario: Labels come in pages
    Given a repository has the label "first"
    And I POST to "/repos/${repo.owner.login}/${repo.name}/labels" with:
      """
      { name: "second", color: "128a0c" }
      """
    And I POST to "/repos/${repo.owner.login}/${repo.name}/labels" with:
      """
      { name: "third", color: "128a0c" }
      """
    When I GET "/repos/${repo.owner.login}/${repo.name}/labels?limit=2"
    Then the response status should be 200
    And the response should match:
      """
      """
    And the response header "X-Total-Count" should be "3"
    When I GET "/repos/${repo.owner.login}/${repo.name}/labels?limit=2&page=2"
    Then the response status should be 200
    And the response should match:
      """
      """

  Scenario: Issues link to their next page
    Given an issue exists
    And I POST to "/repos/${repo.owner.login}/${repo.name}/issues" with:
      """
      { title: "Another" }
      """
    When I GET "/repos/${repo.owner.login}/${repo.name}/issues?limit=1"
    And I follow the Link header to "next"
    Then the response status should be 200
    And the response should match:
      """
      """

  Scenario: A label needs a colour
    Given a repository exists
    When I POST to "/repos/${repo.owner.login}/${repo.name}/labels" with:
      """
      { name: "plain", color: "green?" }
      """
    Then the response status should be 422
    And the response should match:
      """
      """
