"""What to do with each export, in the LMS."""

NEXT_STEPS = {
    "canvas": "In Canvas, open Grades and choose Import.",
    "moodle": (
        'In Moodle, open Grades, then Import. Change "Map to" from "User ID" to the first '
        "column's name, and map the last column to the grade item. The import overrides the "
        "item's grades, so a grading worksheet can no longer change them."
    ),
    "moodle-worksheet": (
        'In the assignment in Moodle, choose Submissions, Actions, "Upload grading worksheet". '
        "Do so before you upload feedback files, with Moodle in the worksheet's language. It "
        "replaces grades that were typed there."
    ),
    "blackboard": "In Blackboard's gradebook, choose Upload Gradebook.",
    "brightspace": "In Brightspace, open Grades, then Enter Grades, and choose Import.",
    "moodle-feedback": (
        'In the assignment in Moodle, choose Submissions, Actions, "Upload feedback files in a '
        'zip". Students see nothing while the grade item is hidden or a marking workflow is not '
        "released."
    ),
    "canvas-feedback": 'In the assignment in Canvas, choose "Re-Upload Submissions".',
    "brightspace-feedback": (
        'In the assignment\'s submissions in Brightspace, choose "Add Feedback Files". Then '
        "publish the feedback."
    ),
    "page": "Post this one file for the whole class. Each student opens it, and types their id.",
    "zip": "Unpack it, and give each student only the files in the folder that has their id.",
}
