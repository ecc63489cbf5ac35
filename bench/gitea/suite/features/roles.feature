Feature: Roles
  The admin is there from the start. Each scenario that needs an owner or a stranger gets a new one.

  @session:admin
  Scenario: Sign in as the admin
    Given I authenticate as "${env.GITEA_USER}" with password "${env.GITEA_PASSWORD}"
    When I GET "/user"
    Then the response at "is_admin" should be true

  @session:owner
  Scenario: Sign in as a new owner
    When I POST to "/admin/users" with an admin session and:
      """
      { username: "owner-${unique}", email: "owner-${unique}@example.com", password: "Pass-${unique}", must_change_password: false }
      """
    Then the response status should be 201
    And the response should match:
      """
      """
    And I save "login" as "owner"
    And afterwards I DELETE "/admin/users/${owner}?purge=true" with an admin session
    And I authenticate as "${owner}" with password "Pass-${unique}"

  @session:stranger
  Scenario: Sign in as a new stranger
    When I POST to "/admin/users" with an admin session and:
      """
      { username: "stranger-${unique}", email: "stranger-${unique}@example.com", password: "Pass-${unique}", must_change_password: false }
      """
    Then the response status should be 201
    And the response should match:
      """
      """
    And I save "login" as "stranger"
    And afterwards I DELETE "/admin/users/${stranger}?purge=true" with an admin session
    And I authenticate as "${stranger}" with password "Pass-${unique}"

  Scenario: A user reads their own profile
    When I GET "/user" with an owner session
    Then the response status should be 200
    And the response should match:
      """
      """

  Scenario: A visitor has no profile
    When I GET "/user"
    Then the response status should be 401
    And the response should match:
      """
      """

  Scenario: Only the admin lists users
    When I GET "/admin/users" with a stranger session
    Then the response status should be 403
    And the response should match:
      """
      """

  Scenario: One user follows another
    Given I have an owner session
    And I PUT "/user/following/${owner}" with a stranger session
    When I GET "/user/followers"
    Then the response status should be 200
    And the response should match:
      """
      """
