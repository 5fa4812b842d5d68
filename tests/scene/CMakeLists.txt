dewpoint_tests(scene dewpoint_scene)
