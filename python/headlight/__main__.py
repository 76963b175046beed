from headlight_command import main

main()
