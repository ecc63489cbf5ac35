Feature: Steps that set up the connection

  Scenario: An address with a prefix
    Given the API is at "${api.url}/v2/"
    And requests time out after 10 seconds
    When I GET "/users/101"
    Then the response at "data.user.name" should be "Ada"

  Scenario: Request headers
    Given the request header "Accept" is "application/json"
    And the request headers are:
      | Authorization   | Basic YWRhOmFuYWx5dGljYWwtZW5naW5l |
      | Accept-Language | en                                 |
    When I GET "/me"
    Then the response status should be 200
    Given the request header "Authorization" is not sent
    When I GET "/me"
    Then the response status should be 401

  Scenario: A password
    Given the secret "password" is "nanosecond-wire"
    And I authenticate as "grace" with password "${password}"
    When I GET "/me"
    Then the response at "role" should be "admin"

  Scenario: Sessions
    Given I have an admin session
    When I GET "/me"
    Then the response at "handle" should be "grace"
    When I GET "/me" with a user session
    Then the response at "handle" should be "ada"

  Scenario: Cookies
    Given the form fields are:
      | handle   | ada               |
      | password | analytical-engine |
    When I POST to "/sign-in"
    Then the response cookie "session" should be Save("session", Wildcard(UUID))
    When I GET "/me"
    Then the response status should be 200
    Given the cookies are cleared
    When I GET "/me"
    Then the response status should be 401
    Given the cookie "session" is "${session}"
    When I GET "/me"
    Then the response status should be 200

  Scenario: Redirects
    Given redirects are followed
    When I GET "/articles/1"
    Then the response at "title" should be "Hello, world"
    Given redirects are not followed
    When I GET "/articles/1"
    Then the response status should be 301 or 302

  @fixture:self-signed-mirror
  Scenario: A certificate that nobody vouches for
    Given the API is at "${mirror}"
    And TLS certificates are not checked
    When I GET "/posts/1"
    Then the response status should be 2xx
