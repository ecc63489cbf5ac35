Feature: Steps that run commands

  Scenario: A command that prints JSON
    When I run "node --print 'JSON.stringify({ sum: 1 + 2 })'"
    Then the exit code should be 0
    And the JSON output should match:
      """
      { sum: 3 }
      """

  Scenario: A command that fails
    When I run "cat missing.txt" in "features"
    Then the exit code should be 1
    And the error output should match:
      """
      cat: missing.txt: ...
      """

  Scenario: Output that varies
    Given the output is filtered by versions
    When I run "node --version"
    Then the output should match:
      """
      vX.Y.Z
      """
