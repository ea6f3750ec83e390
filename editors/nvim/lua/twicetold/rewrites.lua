-- Changing copies: carrying an edit over, or giving near-duplicates one wording.

local checklist = require("twicetold.checklist")
local copies = require("twicetold.copies")
local server = require("twicetold.server")

local M = {}

---@param command string
---@param place twicetold.Place
---@param chosen lsp.Location[]
local function run(command, place, chosen)
  local locations = vim.tbl_map(function(copy)
    return { uri = copy.uri, range = copy.range }
  end, chosen)
  server.execute(command, vim.tbl_extend("force", place, { copies = locations }))
end

--- Asks which copies are meant, unless `place` names one or there is only one.
---@param command string
---@param title string
---@return fun(place: twicetold.Place)
local function with_checklist(command, title)
  return function(place)
    if place.copy then
      return run(command, place, { place.copy })
    end
    server.execute("preview", vim.tbl_extend("force", place, { command = command }), function(preview)
      if #preview.copies == 1 then
        return run(command, place, preview.copies)
      end
      checklist.show(title, preview.copies, function(chosen)
        run(command, place, chosen)
      end)
    end)
  end
end

M.carry_over = with_checklist("carryOver", "Apply this edit to these copies")
M.match_copies = with_checklist("matchCopies", "Make these copies match this one")

---@param place twicetold.Place
function M.take_wording(place)
  copies.choose(place, "Take the wording of which copy?", function(_, copy)
    run("takeWording", place, { copy })
  end)
end

return M
