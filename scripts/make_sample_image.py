"""Rebuild test_data/sample.E01: `python -m scripts.make_sample_image`, from the project's root."""

from pathlib import Path

from tests.builder import story

if __name__ == "__main__":
    print(story.write_image(Path(__file__).parent.parent / "test_data" / "sample.E01"))
