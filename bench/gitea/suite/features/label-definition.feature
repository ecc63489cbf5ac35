Feature: Making a label

  @define @skip
  Scenario Outline: a label "<name>" exists
    When I POST to "/repos/${repo.owner.login}/${repo.name}/labels" with an owner session and:
      """
      { name: "<name>", color: "<colour>" }
      """
    Then the response status should be 201

    Examples:
      | name | colour  |
      | bug  | #ee0701 |
