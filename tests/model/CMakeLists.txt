dewpoint_tests(model dewpoint_model)
