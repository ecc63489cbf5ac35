Feature: Organisations

  @define
  Scenario: an organisation exists
    When I POST to "/orgs" with an owner session and:
      """
      { username: "org-${unique}" }
      """
    Then the response status should be 201
    And the response should match:
      """
      """
    And I save "$" as "org"
    And afterwards I DELETE "/orgs/${org.name}" with an owner session

  Scenario: A new organisation has a team of owners
    Given an organisation exists
    When I GET "/orgs/${org.name}/teams" with an owner session
    Then the response status should be 200
    And the response should match:
      """
      """

  Scenario: A stranger cannot make a team
    Given an organisation exists
    When I POST to "/orgs/${org.name}/teams" with a stranger session and:
      """
      { name: "intruders" }
      """
    Then the response status should be 403
    And the response should match:
      """
      """

  Scenario: The admin changes any organisation
    Given an organisation exists
    When I PATCH "/orgs/${org.name}" with an admin session and:
      """
      { description: "Checked" }
      """
    Then the response status should be 200
    And the response should match:
      """
      """
