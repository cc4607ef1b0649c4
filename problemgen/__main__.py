"""`python -m problemgen`, for where pip's scripts are not on the path."""

from problemgen.cli import main

if __name__ == "__main__":
    main()
